"""The five papers: their settings, their claims, and what we compute for each."""
