FROM python:3.11-slim

# The calculation sheet's PDF needs this font for Japanese names.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/*

COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt "/source[pdf,postgres]" \
    && rm -rf /source \
    && useradd --create-home clutchwright \
    && install --directory --owner clutchwright /data

USER clutchwright
WORKDIR /data
VOLUME /data
ENV CLUTCHWRIGHT_DATABASE_URL=sqlite:////data/catalog.sqlite3 \
    CLUTCHWRIGHT_HOST=0.0.0.0 \
    PYTHONUNBUFFERED=1
EXPOSE 8000
HEALTHCHECK --start-period=30s CMD ["python", "-m", "api.serving.probe"]
ENTRYPOINT ["clutchwright"]
CMD ["serve"]
