site_name: monopole-admittance
site_description: The admittance of a monopole or a dipole to 30 digits, as ground truth for antenna solvers
strict: true
# Pages link to files, so the site can be opened from a disk.
use_directory_urls: false

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, content.code.copy]

extra_css: [style.css]

markdown_extensions:
  - tables
  - toc: {permalink: true}
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_options: {warn_missing_types: false}
            docstring_section_style: list
            filters:
              - "!^_"
              # The members of an antenna that only the solvers use.
              - "!^(arm|band|everyday|finite_arm|geometry|in_metres|loss_with|ohms|rough_resistance|scaled|siemens)$"
            inherited_members: true
            merge_init_into_class: true
            preload_modules: [reference]
            separate_signature: true
            show_bases: false
            show_root_toc_entry: false
            show_source: false

nav:
  - index.md
  - Tutorials:
      - tutorials/reproduce-the-report.md
      - tutorials/find-the-wrong-equation.md
      - tutorials/dipole-in-metres.md
      - tutorials/gate-in-ci.md
  - How to:
      - how-to/validate-your-results.md
      - how-to/validate-a-wire-code.md
      - how-to/validate-an-fdtd-code.md
      - how-to/run-your-solver.md
      - how-to/make-golden-tables.md
      - how-to/use-python.md
      - how-to/ground-twins-and-fields.md
      - how-to/upgrade.md
      - how-to/contribute.md
  - Reference:
      - reference/antennas.md
      - reference/commands.md
      - reference/validation.md
      - reference/file-formats.md
      - reference/tables.md
      - reference/report.md
      - reference/stages.md
      - reference/method.md
      - reference/measurements.md
      - reference/glossary.md
  - Python API:
      - api/index.md
      - api/fastpath.md
      - api/reference.md
      - api/crosscheck.md
