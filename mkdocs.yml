site_name: fragrules
site_dir: build/site
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
plugins: [search]
hooks: [docs/site_hooks.py]
exclude_docs: |
  *.py
  __pycache__/
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - Start:
      - walkthrough.md
      - from-msdial.md
      - missing.md
      - glossary.md
      - citing.md
      - upgrading.md
  - Guides:
      - annotate.md
      - batch.md
      - quantify.md
      - report.md
      - app.md
      - curation.md
      - standards.md
      - tracing.md
      - targeted.md
      - library.md
      - insilico.md
      - tutorial.md
      - learn.md
  - Reference:
      - inputs.md
      - acquisitions.md
      - settings.md
      - results.md
      - export.md
      - classes.md
      - language.md
      - api.md
      - method.md
      - other-tools.md
      - development.md
  - Validation:
      - accuracy.md
      - validation.md
      - performance.md
      - data-sources.md
      - limits.md
