# From this folder: conda env create -f environment.yml
# Then: conda activate inventory-course, and: inventory-course start
name: inventory-course
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - babel>=2.13
  - beautifulsoup4>=4.12
  - filelock>=3.13
  - ipykernel>=6.29
  - ipython>=8.20
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyterlab>=4.2.5
  - jupytext>=1.16
  - matplotlib>=3.8
  - nbgrader>=0.9.5
  - nbformat>=5.10
  - numpy>=1.26
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=10
  - psutil>=5.9.8
  - pytest>=8
  - scipy>=1.12
  - tqdm>=4.66
  - xlrd>=2.0.1
  - pip
  - pip:
      - --editable .
