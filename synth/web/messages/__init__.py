"""What a browser is sent of set-ups, runs and studies: typed records, and the functions that fill them.

The physics is done in the layers below. `synth.web.files` and `synth.web.lessons` declare their own replies. The keys
"shot", "scene" and "floor" hold a design's view, a problem's view and a lower bound.
"""
