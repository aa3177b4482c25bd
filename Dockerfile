FROM python:3.11-slim

# Kernels are compiled below for this image's processor. On another kind they compile again, once.
ENV HOUSEDASH_HOME=/var/lib/housedash PIP_NO_CACHE_DIR=1
RUN useradd --create-home housedash && install -d -o housedash "$HOUSEDASH_HOME"

WORKDIR /app
COPY requirements.txt .
RUN pip install --only-binary=:all: -r requirements.txt
COPY . .
RUN pip install --no-deps .

USER housedash
# As a module, so that it is the same copy of the code that gunicorn imports from here.
RUN python -m housedash warm

EXPOSE 8050
# Any path answers with 200, so the check reads the body.
HEALTHCHECK CMD python -c "import os; from http.client import HTTPConnection as H; c = H('127.0.0.1', 8050, timeout=5); c.request('GET', os.path.join('/', os.getenv('HOUSEDASH_URL_PREFIX', ''), 'healthz')); assert c.getresponse().read() == b'OK'"
CMD ["gunicorn", "app:server", "--bind", "0.0.0.0:8050"]
