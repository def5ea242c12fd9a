"""LP and MPS. HiGHS reads them, after a survey of the text for what it would round or pass over."""
