"""The job queue and its workers. Nothing here knows about antennas or the web."""
