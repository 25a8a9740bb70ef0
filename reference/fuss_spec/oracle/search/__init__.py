"""What to ask: a few fixed calls, thousands of generated ones, and simpler ones once one fails.

Nothing here looks at an answer.
"""
