# `make docs` builds the site in site/. Its menu follows the table of pages in the README; see docs/hooks.py.
site_name: lwonto-store
site_description: An ontology algebra inside a SPARQL store
use_directory_urls: false
exclude_docs: |
  hooks.py
  __pycache__/
hooks: [docs/hooks.py]
watch: [README.md, CHANGELOG.md, functions, lwonto_store]

theme:
  name: readthedocs
  highlightjs: false # It would come from a CDN.

validation:
  anchors: warn
  unrecognized_links: warn

markdown_extensions:
  - pymdownx.superfences
  - toc: { permalink: true }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            filters: ["!^_"]
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_signature_annotations: true
            show_source: false
            heading_level: 3
