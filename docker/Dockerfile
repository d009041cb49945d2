FROM python:3.11-slim-bookworm

ENV PATH=/opt/cutmerge/bin:$PATH \
    NUMBA_CACHE_DIR=/var/cache/cutmerge \
    CUTMERGE_DATA_DIR=/data \
    CUTMERGE_HOST=0.0.0.0

WORKDIR /src
COPY pyproject.toml constraints.txt README.md ./
COPY app app
COPY client client
COPY workers workers
RUN python -m venv /opt/cutmerge \
    && pip install --no-cache-dir --constraint constraints.txt . \
    && useradd --uid 10001 --no-create-home cutmerge \
    && install -d -o cutmerge -g cutmerge /var/cache/cutmerge /data

USER 10001
WORKDIR /data
# Compiles the solver, so that a worker starts in seconds. On another kind of processor it compiles again.
RUN python -m app.solve.warm_up

EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=90s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz')"]
ENTRYPOINT ["cutmerge"]
CMD ["serve"]
