project(
  'cutwise',
  'cpp',
  meson_version: '>=1.1',
  default_options: ['cpp_std=c++17', 'buildtype=release', 'optimization=2', 'b_ndebug=if-release'],
)

py = import('python').find_installation(pure: false)

checked = get_option('checked')
flags = ['-DCUTWISE_CHECKED=' + (checked ? '1' : '0')]
sanitizers = []
if checked
  sanitizers = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all']
  flags += ['-UNDEBUG', '-D_GLIBCXX_ASSERTIONS', '-O1'] + sanitizers
endif

# Compiled modules by package. They are not installed as source: there is no interpreted fallback.
compiled = {}

compiled += {
  '_engine': [
    'analysis', 'annealing', 'audit', 'automorphisms', 'big_m', 'bumping', 'checking',
    'clause_analysis', 'cliques', 'conflict_choice', 'copying', 'cores', 'cuts', 'database', 'deeper',
    'deeper_bench', 'deletion', 'dominance', 'duals', 'engine', 'exclusions', 'flipping', 'given',
    'inspection', 'inverse_arcs', 'irrelevance', 'learning', 'levels', 'loading', 'order', 'partition', 'pool',
    'probing', 'proof', 'propagation', 'quality', 'reduction', 'restarts', 'search', 'settings',
    'sharing', 'simplification', 'statistics', 'steering', 'store', 'subsumption', 'surroundings',
    'tightening', 'tracing', 'trail', 'walk', 'watches', 'wide', 'workbench', 'working_row',
  ],
}

compiled += {
  '_formats': ['cursor', 'variables', 'rows', 'scanner', 'opb_terms', 'opb', 'dimacs'],
}

compiled += {'_api': ['expressions']}

left_out = [
  '__init__.pxd', '_api/__init__.pxd', '_engine/__init__.pxd', '_engine/native.pxd', '_engine/native.pyi',
  '_formats/__init__.pxd', '_formats/native.pxd', '_formats/native.pyi', '_formats/opb_places.pxd',
  '_formats/opb_places.pyi',
]
names = []
sources = []
translations = []
foreach package, modules : compiled
  foreach name : modules
    names += [[package, name]]
    sources += [f'src/cutwise/@package@/@name@.py']
    translations += [f'@name@.cpp']
    left_out += [f'@package@/@name@.pxd']
    if package != '_api'  # whose source gives users its types
      left_out += [f'@package@/@name@.py']
    endif
  endforeach
endforeach

# Meson's own Cython support takes only .pyx files.
translated = custom_target(
  'translation',
  input: sources,
  output: translations,
  depfile: 'translation.dep',
  command: [py, files('scripts/translate.py'), '@OUTDIR@', '@INPUT@'],
)
foreach index : range(names.length())
  py.extension_module(
    names[index][1],
    translated[index],
    cpp_args: flags,
    link_args: sanitizers,
    subdir: 'cutwise' / names[index][0],
    install: true,
  )
endforeach

list_caches = '''
from pathlib import Path
for init in Path("src/cutwise").rglob("__init__.py"):
    print(init.parent.relative_to("src/cutwise") / "__pycache__")
'''
install_subdir(
  'src/cutwise',
  install_dir: py.get_install_dir(),
  exclude_files: left_out,
  exclude_directories: run_command(py, '-c', list_caches, check: true).stdout().split(),
)
