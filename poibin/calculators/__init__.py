"""One declaration per calculator: its fields, its examples, and how fields become an Answer."""
