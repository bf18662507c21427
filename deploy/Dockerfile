# From the root of the repository: docker build -f deploy/Dockerfile -t lwonto-store .
FROM python:3.12-slim AS build
COPY . /src
# With --build-arg EXTRAS='[owl,obo,dl]' the image reads more syntaxes and has the OWL 2 DL reasoner.
ARG EXTRAS=""
RUN python -m venv /opt/lwonto && /opt/lwonto/bin/pip install --no-cache-dir "/src${EXTRAS}"

FROM python:3.12-slim
COPY --from=build /opt/lwonto /opt/lwonto
RUN useradd --uid 10001 --no-create-home lwonto && install -d -o lwonto -g lwonto /data
ENV PATH=/opt/lwonto/bin:$PATH LWONTO_STORE=/data
USER 10001
VOLUME /data
EXPOSE 7878
HEALTHCHECK --interval=30s --timeout=5s --start-period=2m \
    CMD ["python", "-c", "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:7878/health')"]
ENTRYPOINT ["lwonto"]
# A container listens beyond its loopback, so it is read-only until LWONTO_TOKEN is set.
CMD ["serve", "--host", "0.0.0.0", "--port", "7878"]
