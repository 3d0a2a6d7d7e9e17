"""Tuneloop inside a lab's own framework. Each module needs the extra of the same name.

None weakens the hard rules or `maxMove`: what cannot be given safely raises.
"""
