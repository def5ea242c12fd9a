"""Problems, options and call sequences, drawn together from one seed. `make fuzz` runs many."""
