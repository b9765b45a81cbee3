"""The Panel app: views of fields and Answers."""
