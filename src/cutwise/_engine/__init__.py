"""The compiled conflict-driven search. `engine.Engine` is its face to plain Python."""
