FROM python:3.11-slim AS build

RUN python -m venv /opt/loadplan
ENV PATH=/opt/loadplan/bin:$PATH PIP_NO_CACHE_DIR=1
WORKDIR /source
COPY . .
RUN pip install -c requirements.lock setuptools \
    && pip install -c requirements.lock --no-build-isolation .


FROM python:3.11-slim

RUN useradd --uid 10001 --create-home loadplan \
    && install -d -o loadplan -g loadplan /var/cache/loadplan /var/lib/loadplan
COPY --from=build /opt/loadplan /opt/loadplan
ENV PATH=/opt/loadplan/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    NUMBA_CACHE_DIR=/var/cache/loadplan \
    LOADPLAN_DATA_DIR=/var/lib/loadplan
USER 10001
WORKDIR /home/loadplan

# Kernels are cached for each CPU model. The cache stays writable, so that on another model than
# the builder's they compile once more for each container. A volume here would outlive the image,
# and hide the next one's kernels.
RUN python -c "from loadplan.solvers import warm_up; warm_up(print)"

EXPOSE 8000 5555
ENTRYPOINT ["loadplan"]
CMD ["api", "--host", "0.0.0.0", "--port", "8000"]
