FROM python:3.11.14-slim-bookworm

ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 ARRAY_SYNTH_CACHE_DIR=/data

WORKDIR /src
COPY requirements-celery.txt .
RUN pip install -r requirements-celery.txt
COPY . .
RUN pip install --no-deps . && useradd --create-home --uid 1000 synth && install -d -o synth -m 0700 /data

USER synth
WORKDIR /home/synth
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8050/health', timeout=8)"]
CMD ["array-synth", "serve", "--host", "0.0.0.0", "--port", "8050"]
