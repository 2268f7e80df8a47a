"""What runs the queue's tasks: a process on this machine, or a Celery worker on another."""
