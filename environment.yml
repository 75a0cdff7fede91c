# From this folder: conda env create -f environment.yml
# Then: conda activate inventory-course, and: inventory-course start
name: inventory-course
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - alembic>=1.13
  - babel>=2.13
  - beautifulsoup4>=4.12
  - contourpy>=1.2
  - docutils>=0.20.1
  - filelock>=3.13
  - furo>=2024.8.6
  - ipykernel>=6.29
  - ipython>=8.20
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jsonschema>=4.21
  - jupyter_client>=8.6
  - jupyter_core>=5.7
  - jupyterlab>=4.2.5
  - jupyterlab_server>=2.27.1
  - jupytext>=1.16
  - latex2mathml>=3.77
  - markdown-it-py>=3
  - matplotlib>=3.8
  - mdit-py-plugins>=0.4
  - myst-nb>=1.2
  - nbclient>=0.10
  - nbformat>=5.10
  - nbgrader>=0.9.5
  - numpy>=1.26
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=10
  - psutil>=5.9.8
  - pytest>=8
  - pyzmq>=25.1
  - scipy>=1.12
  - sphinx>=8.1
  - sqlalchemy>=2.0.25
  - tornado>=6.4
  - tqdm>=4.66
  - traitlets>=5.14
  - xlrd>=2.0.1
  - pip
  - pip:
      - django-static-mathjax>=3.2.2.1
      - --editable .
