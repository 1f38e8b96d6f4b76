"""Pictures of what the checker has judged. A `Scene` says what is shown, and a module for each format says how.

The same scene always gives the same bytes. `plan` places the boxes, by `layout` or `folding`, for SVG and the page.
"""
