site_name: Neuristor
docs_dir: ../docs
site_dir: ../build/site
use_directory_urls: false  # So that the site opens from a folder, without a server.
theme:
  name: readthedocs
  highlightjs: false  # It would be fetched from the network.
extra_css: [images/site.css]
validation: { omitted_files: warn, unrecognized_links: warn, anchors: warn }
nav:
  - README.md
  - Overview:
      - Concepts: concepts.md
      - What runs where: reference/levels.md
      - Limitations: limitations.md
      - Glossary: glossary.md
  - Getting started:
      - Installing: start/installing.md
      - The first run: start/first-run.md
      - Your own data: start/own-data-tutorial.md
      - Troubleshooting: start/troubleshooting.md
  - Guides:
      - For the chip designer: guides/chip-designer.md
      - For the device researcher: guides/device-researcher.md
      - For a trained network: guides/trained-network.md
      - Sweeps: guides/sweeps.md
      - Exploring designs: guides/explore.md
      - Clusters: guides/clusters.md
      - Python: guides/python.md
  - Hardware:
      - The core: hardware/core.md
      - Integration: hardware/integration.md
      - Parameters: hardware/parameters.md
      - Ports: hardware/ports.md
      - Registers: hardware/registers.md
      - Timing: hardware/timing.md
      - Fixed point: hardware/fixed-point.md
      - The learner: hardware/learner.md
      - The programming engine: hardware/programming.md
      - The router: hardware/router.md
      - The window unit: hardware/window-unit.md
      - Verification: hardware/verification.md
      - Synthesis: hardware/synthesis.md
  - Models:
      - Neurons: models/neurons.md
      - Convolutions: models/convolutions.md
      - Sequences: models/sequences.md
      - Tiles: models/tiles.md
      - Devices: models/devices.md
      - Error-triggered learning: models/learning.md
      - Spiking networks: models/spiking.md
      - Cost: models/cost.md
  - Reference:
      - Commands: reference/commands.md
      - Settings: reference/settings.md
      - Bundled experiments: reference/experiments.md
      - JSON results: reference/json.md
      - Run folders: reference/run-folder.md
      - Reports: reference/report.md
      - Your own data: reference/own-data.md
      - Tables: reference/tables.md
      - Event data: reference/event-data.md
      - Measurements: reference/measurements.md
      - NIR: reference/nir.md
      - NeuroPack: reference/neuropack.md
      - Export: reference/export.md
      - Size limits: reference/limits.md
      - Bibliography: reference/bibliography.md
  - Results:
      - Accuracy: results/accuracy.md
      - Real cells: results/cells.md
      - Learning on the chip: results/learning.md
      - Area, energy and latency: results/cost.md
      - Verification: results/verification.md
      - Published systems: results/published.md
      - Speed: results/speed.md
  - Developing:
      - Architecture: developing/architecture.md
      - Extending: developing/extending.md
      - Contributing: developing/contributing.md
      - Changelog: changelog.md
