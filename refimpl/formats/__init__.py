"""Files and Python objects, to the model and back.

`reading.Document` is the way in. It gets its text from `text/`, finds its entry in `table`, and calls that entry's
reader, which is in the folder for its sort of thing. Python objects go through `objects/`.
"""
