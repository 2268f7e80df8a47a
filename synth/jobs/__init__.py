"""The job queue and its workers. Nothing here knows about antennas or the web.

An application describes its work with the types in `plan`, and uses a `queue.JobQueue`. Inside that, `admission` lets
jobs in, `dispatch` gives their tasks to workers in the order that `schedule` sets, and `housekeeping` ends them.
"""
