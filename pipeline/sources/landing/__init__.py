"""The tables that Python makes from the sources, with every row accounted for."""
