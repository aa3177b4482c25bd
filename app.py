"""`python app.py` serves one user; `gunicorn app:server` serves a team."""

from housedash.cli import main
from housedash.web.app import create_app

app = create_app()
server = app.server

if __name__ == "__main__":
    main()
