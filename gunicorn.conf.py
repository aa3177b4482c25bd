"""What `gunicorn app:server` uses unless its flags say otherwise."""

bind = "127.0.0.1:8050"
workers = 2
threads = 4
control_socket_disable = True  # It would need a writable home folder.
