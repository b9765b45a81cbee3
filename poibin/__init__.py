"""How likely are exactly, at least, or between so many of n?"""
