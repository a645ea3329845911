"""`fare-alliance demo`."""

from pipeline.commands.run import Out, show


def demo(out: Out = None) -> None:
    """Run the built-in example, a small made-up region."""
    from pipeline.demo import write_demo
    from pipeline.locations import demo_folder
    from pipeline.run import run_scenario
    from pipeline.storage.folder import locked

    if out is None:
        scenario = write_demo(demo_folder())
    else:
        with locked(out.expanduser()):
            scenario = write_demo(out.expanduser() / "demo_inputs")
    results = run_scenario(scenario, out)
    show(results)
    print(f"Scenario: {scenario}")
