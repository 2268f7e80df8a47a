"""The Learn page's lessons: their text and set-ups, and the pictures that the server computes for them."""

from synth.web.lessons.content import LESSONS, Lesson, lesson_address, picture_named

__all__ = ["LESSONS", "Lesson", "lesson_address", "picture_named"]
