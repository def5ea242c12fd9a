"""Work on a Dask cluster. Only `connection` imports Dask, and only when it is called."""
