"""What import-linter and ruff cannot see of the package's layout."""

import ast
import inspect
from collections import Counter
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import grimp
import networkx
import pytest

MOST_MODULES_IN_A_FOLDER = 25
ONTOLOGY = "lwonto_store.ontology"
CALLED_BY_ONTOLOGY = ("lwonto_store.operations.", "lwonto_store.reasoning.")


@pytest.fixture(scope="module")
def imports():
    return grimp.build_graph("lwonto_store", "lwonto_functions", cache_dir=None)


def named_in_strings(module):
    """What a module may pass to `import_module`: each string as a module or a class, in full or within its package."""
    spec = find_spec(module)
    source = Path(spec.origin).read_text()
    for node in ast.walk(ast.parse(source)) if "import_module(" in source else ():
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield from (node.value, node.value.rpartition(".")[0], f"{spec.parent}.{node.value}")


def test_no_circle_runs_through_an_init_file_or_import_module(imports):
    graph = networkx.DiGraph()
    for module in imports.modules:
        named = imports.modules.intersection(named_in_strings(module)) - {module}
        graph.add_edges_from((module, other) for other in named | imports.find_modules_directly_imported_by(module))
    graph.remove_edges_from([(module, ONTOLOGY) for module in imports.modules if module.startswith(CALLED_BY_ONTOLOGY)])
    assert [sorted(group) for group in networkx.strongly_connected_components(graph) if len(group) > 1] == []


def test_the_packages_that_ontology_calls_name_it_only_as_a_type():
    at_run_time = grimp.build_graph("lwonto_store", cache_dir=None, exclude_type_checking_imports=True)
    importers = at_run_time.find_modules_that_directly_import(ONTOLOGY)
    assert importers and not [module for module in importers if module.startswith(CALLED_BY_ONTOLOGY)]


def test_no_folder_has_too_many_modules(imports):
    sizes = Counter(module.rpartition(".")[0] for module in imports.modules if not imports.find_children(module))
    assert {folder: size for folder, size in sizes.items() if size > MOST_MODULES_IN_A_FOLDER} == {}


def test_each_public_method_has_a_docstring_or_inherits_one(imports):
    missing = []
    for module in sorted(imports.modules):
        for node in ast.parse(Path(find_spec(module).origin).read_text()).body:
            if not isinstance(node, ast.ClassDef) or node.name.startswith("_"):
                continue
            methods = [each for each in node.body if isinstance(each, ast.FunctionDef | ast.AsyncFunctionDef)]
            for name in (each.name for each in methods if each.name[0] != "_" and not ast.get_docstring(each)):
                classes = getattr(import_module(module), node.name).__mro__
                inherited = any(name in vars(base) for base in classes[1:])
                if not inherited and not inspect.getdoc(getattr(classes[0], name)):
                    missing.append(f"{module}.{node.name}.{name}")
    assert not missing, "\n".join(missing)
