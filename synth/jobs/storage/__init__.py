"""What the queue keeps on disk, so that jobs and results outlive the server."""
