"""The paper's studies, for any region."""
