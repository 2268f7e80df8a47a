"""The forms, which are drawn from the declarations of each page's set-up."""
