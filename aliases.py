"""Import paths of released versions. Each keeps working, and leads to today's home of its names."""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import CodeType, ModuleType
from typing import Any

# A released path, and the modules that have its names now. Both are given below `holdcheck`.
MOVED = {
    "calc.applicability": "calc.hold.applicability",
    "calc.capacity": "calc.hold.capacity",
    "calc.critical": "calc.hold.critical",
    "calc.equations": "calc.hold.equations",
    "calc.flooded_hold": "calc.hold.evaluation calc.hold.assumptions",
    "calc.loading": "calc.hold.loading",
    "calc.measured": "calc.hold.measured",
    "calc.rules": "calc.hold.rules",
    "calc.shear": "calc.hold.shear",
    "extractor.axes": "extractor.hull.axes",
    "extractor.cover": "extractor.hatch",
    "extractor.cover.beam_shapes": "extractor.beam_shapes",
    "extractor.cover.cover": "extractor.hatch.recognition",
    "extractor.cover.girders": "extractor.hatch.girders",
    "extractor.cover.lines": "extractor.hatch.lines",
    "extractor.cover.mesh": "extractor.hatch.cover_mesh calc.fe.faults",
    "extractor.cover.net": "extractor.hatch.net_scantlings extractor.hatch.exposure",
    "extractor.cover.options": "extractor.hatch.options",
    "extractor.cover.panels": "extractor.hatch.panels extractor.hatch.openings",
    "extractor.cover.quality": "extractor.hatch.mesh_quality",
    "extractor.cover.roles": "extractor.hatch.roles extractor.hatch.web_pieces",
    "extractor.cover.stiffeners": "extractor.hatch.stiffeners",
    "extractor.cover.supports": "extractor.hatch.supports",
    "extractor.cover.web_stiffeners": "plugins.hatch_released",
    "extractor.holds": "extractor.hold",
    "extractor.holds.checks": "extractor.hold.model_check",
    "extractor.holds.choices": "extractor.hold.choices",
    "extractor.holds.depth": "extractor.hull.depth",
    "extractor.holds.ends": "extractor.hold.ends",
    "extractor.holds.floors": "extractor.hold.floors",
    "extractor.holds.girders": "extractor.hold.girders",
    "extractor.holds.knuckles": "extractor.hold.knuckles",
    "extractor.holds.layout": "extractor.hold.layout",
    "extractor.holds.room": "extractor.hold.room",
    "extractor.holds.spaces": "extractor.hull.spaces",
    "extractor.holds.volume": "extractor.hold.volume",
    "extractor.hull": "extractor.hull.placing",
    "extractor.options": "extractor.hull.options extractor.hold.options",
    "extractor.readers.cad": "extractor.readers.cad.step_iges.reader",
    "extractor.readers.cad.iges": "extractor.readers.cad.step_iges.iges",
    "extractor.readers.cad.kernel": "extractor.readers.cad.step_iges.kernel",
    "extractor.readers.cad.labels": "extractor.readers.cad.step_iges.labels",
    "extractor.readers.cad.marks": "extractor.readers.cad.step_iges.marks",
    "extractor.readers.cad.reader": "extractor.readers.cad.step_iges.reader",
    "extractor.readers.cad.step": "extractor.readers.cad.step_iges.step",
    "extractor.readers.cad.step_text": "extractor.readers.cad.step_iges.step_text",
    "extractor.readers.cad.traces": "extractor.readers.cad.step_iges.traces",
    "extractor.readers.mesh": "extractor.readers.assembly",
    "extractor.readers.nastran.cards": "extractor.readers.assembly",
    "extractor.readers.numbers": "extractor.readers.number_columns",
    "extractor.readers.ocx": "extractor.readers.cad.ocx",
    "extractor.readers.ocx.bounds": "extractor.readers.cad.ocx.bounds",
    "extractor.readers.ocx.catalogue": "extractor.readers.cad.ocx.catalogue",
    "extractor.readers.ocx.curves": "extractor.readers.cad.ocx.curves",
    "extractor.readers.ocx.document": "extractor.readers.cad.ocx.document",
    "extractor.readers.ocx.holes": "extractor.readers.cad.ocx.holes",
    "extractor.readers.ocx.nurbs": "extractor.readers.cad.ocx.nurbs",
    "extractor.readers.ocx.plates": "extractor.readers.cad.ocx.plates",
    "extractor.readers.ocx.reader": "extractor.readers.cad.ocx.reader",
    "extractor.readers.ocx.sheets": "extractor.readers.cad.ocx.sheets",
    "extractor.readers.ocx.spanning": "extractor.readers.cad.ocx.spanning",
    "extractor.readers.ocx.surfaces": "extractor.readers.cad.ocx.surfaces",
    "extractor.readers.ocx.trimming": "extractor.readers.cad.ocx.trimming",
    "extractor.readers.ocx.units": "extractor.readers.cad.ocx.units",
    "extractor.readers.scan": "extractor.readers.number_blocks",
    "extractor.recognition": "extractor.hold.recognition",
    "extractor.roles": "extractor.hold.roles",
    "extractor.scantlings": "extractor.hull.scantlings",
    "extractor.structure": "extractor.hold.structure",
    "extractor.survey": "extractor.hold.survey",
    "extractor.units": "extractor.hull.units",
    "extractor.webs": "extractor.hold.webs",
    "extractor.webs.cuts": "extractor.hold.webs.cuts",
    "extractor.webs.openings": "extractor.hold.webs.openings extractor.hold.webs.thin_patches",
    "extractor.webs.planes": "extractor.hold.webs.planes",
    "extractor.webs.plates": "extractor.hold.webs.plates",
    "extractor.webs.runs": "extractor.hold.webs.runs",
    "extractor.webs.search": "extractor.hold.webs.search",
    "extractor.webs.traces": "extractor.hold.webs.traces",
    "extractor.webs.tracks": "extractor.hold.webs.tracks",
    "extractor.webs.web": "extractor.hold.webs.web",
    "plugins.advice": "plugins.jobs.reinforce",
    "plugins.advice.cautions": "calc.hold.advice.cautions plugins.results.hold_advice",
    "plugins.advice.comparison": "plugins.jobs.compare",
    "plugins.advice.comparison_text": "plugins.cli.summaries.comparison",
    "plugins.advice.details": "calc.hold.advice.details",
    "plugins.advice.differences": "calc.hold.comparison.differences",
    "plugins.advice.drawing": "plugins.plots.hold.advice",
    "plugins.advice.drawn_site": "extractor.hold.advice.drawn_site",
    "plugins.advice.matching": "calc.hold.comparison.matching",
    "plugins.advice.measures": "calc.hold.advice.measures",
    "plugins.advice.menu": "calc.hold.advice.menu",
    "plugins.advice.optimise": "calc.hold.advice.optimise",
    "plugins.advice.output": "plugins.outputs.advice plugins.cli.summaries.advice",
    "plugins.advice.reinforcement": "plugins.jobs.reinforce",
    "plugins.advice.saved_result": "plugins.inputs.hold.saved_result",
    "plugins.advice.search": "extractor.hold.advice.drawn_search calc.hold.advice.search",
    "plugins.advice.site": "calc.hold.advice.end_site",
    "plugins.advice.swaps": "calc.hold.comparison.swaps",
    "plugins.advice.typed_site": "calc.hold.advice.typed_site",
    "plugins.api": "plugins.jobs.assess",
    "plugins.assessment": "plugins.results.hold plugins.inputs.hold.first_files",
    "plugins.cli": "plugins.cli.program",
    "plugins.commands": "plugins.cli.commands",
    "plugins.commands.assess": "plugins.cli.commands.assess",
    "plugins.commands.compare": "plugins.cli.commands.compare",
    "plugins.commands.export": "plugins.cli.commands.export",
    "plugins.commands.hatch": "plugins.cli.commands.hatch",
    "plugins.commands.models": "plugins.cli.commands.models",
    "plugins.commands.options": "plugins.cli.commands.options",
    "plugins.commands.reinforce": "plugins.cli.commands.reinforce",
    "plugins.commands.sample": "plugins.cli.commands.sample",
    "plugins.commands.view": "plugins.cli.commands.view",
    "plugins.exports.fields": "plugins.exports.hold.fields",
    "plugins.exports.gmsh_file": "plugins.exports.hold.gmsh_file",
    "plugins.exports.nastran_sets": "plugins.exports.hold.nastran_sets",
    "plugins.exports.pieces": "plugins.exports.hold.pieces",
    "plugins.exports.viewer": "plugins.exports.hold.viewer",
    "plugins.exports.vtu": "plugins.exports.hold.vtu",
    "plugins.exports.writing": "plugins.jobs.export",
    "plugins.files": "plugins.inputs.text_file plugins.outputs.replacing",
    "plugins.hatch": "plugins.jobs.hatch",
    "plugins.hatch.analysis": "plugins.jobs.hatch plugins.results.hatch plugins.hatch_released",
    "plugins.hatch.checks": "calc.hatch.requirements",
    "plugins.hatch.checks.buckling": "calc.hatch.requirements.buckling",
    "plugins.hatch.checks.closing": "calc.hatch.requirements.closing",
    "plugins.hatch.checks.coamings": "calc.hatch.requirements.coamings",
    "plugins.hatch.checks.ledger": "calc.hatch.ledger",
    "plugins.hatch.checks.mesh": "calc.hatch.requirements.mesh",
    "plugins.hatch.checks.plating": "calc.hatch.requirements.plating",
    "plugins.hatch.checks.renewal": "calc.hatch.requirements.renewal",
    "plugins.hatch.checks.stiffeners": "calc.hatch.requirements.stiffeners",
    "plugins.hatch.checks.strength": "calc.hatch.requirements.strength calc.hatch.requirements.supports",
    "plugins.hatch.cover_file": "plugins.inputs.hatch.cover_file",
    "plugins.hatch.deck": "plugins.exports.hatch.load_deck plugins.exports.nastran_deck",
    "plugins.hatch.elements": "plugins.hatch_released extractor.hatch.net_mesh calc.fe.mesh",
    "plugins.hatch.gauging_table": "plugins.inputs.hatch.gauging_table",
    "plugins.hatch.load_cases": "calc.hatch.load_cases",
    "plugins.hatch.op2": "plugins.hatch_released plugins.inputs.nastran_results",
    "plugins.hatch.outputs": "plugins.outputs.hatch",
    "plugins.hatch.plots": "plugins.plots.hatch.drawing_set",
    "plugins.hatch.report": "plugins.reports.hatch.report plugins.hatch_released",
    "plugins.hatch.response": "calc.hatch.response",
    "plugins.hatch.result": "plugins.results.hatch",
    "plugins.hatch.site": "calc.hatch.site",
    "plugins.hatch.solver": "extractor.hatch.solving calc.fe.factorising calc.fe.constraints plugins.hatch_released",
    "plugins.hatch.summarise": "plugins.results.hatch_from_analysis",
    "plugins.hatch.summary": "plugins.cli.summaries.hatch",
    "plugins.hatch.views": "plugins.plots.hatch.views",
    "plugins.hatch.wording": "plugins.reports.hatch.wording plugins.hatch_released",
    "plugins.inputs.conditions": "plugins.inputs.hold.conditions",
    "plugins.inputs.measured_file": "plugins.inputs.hold.measured_file plugins.inputs.hold.measured_members",
    "plugins.inputs.measured_writer": "plugins.outputs.measured_file",
    "plugins.inputs.plausibility": "plugins.inputs.hold.plausibility",
    "plugins.inputs.ship_file": "plugins.inputs.hold.ship_file",
    "plugins.inputs.ship_template": "plugins.outputs.ship_template",
    "plugins.inspection": "plugins.jobs.inspect",
    "plugins.inspection_summary": "plugins.cli.summaries.inspection",
    "plugins.output_folder": "plugins.outputs.folder",
    "plugins.outputs": "plugins.outputs.hold",
    "plugins.plots": "plugins.plots.picture plugins.plots.hold.drawing_set plugins.plots.hold.survey",
    "plugins.plots.bay": "plugins.plots.hold.bay",
    "plugins.plots.cutaway": "plugins.plots.hold.cutaway",
    "plugins.plots.elevation": "plugins.plots.hold.elevation",
    "plugins.plots.likeness": "plugins.plots.hold.likeness plugins.results.hold_likeness",
    "plugins.plots.loading": "plugins.plots.hold.loading",
    "plugins.plots.member_sheets": "plugins.plots.hold.member_sheets",
    "plugins.plots.pictures": "plugins.plots.hold.drawing_set",
    "plugins.plots.plan": "plugins.plots.hold.plan plugins.plots.hold.panel_marks",
    "plugins.plots.section": "plugins.plots.hold.section",
    "plugins.plots.sheet": "plugins.plots.drawing_sheet",
    "plugins.plots.survey": "plugins.plots.hold.survey",
    "plugins.plots.wording": "plugins.plots.hold.wording plugins.results.wording",
    "plugins.report": "plugins.reports",
    "plugins.report.document": "plugins.reports.document",
    "plugins.report.ends": "plugins.reports.hold.ends",
    "plugins.report.flooded_hold": "plugins.reports.hold.report",
    "plugins.report.front": "plugins.reports.hold.front plugins.reports.hold.basis plugins.reports.hold.verdict",
    "plugins.report.html": "plugins.reports.html",
    "plugins.report.members": "plugins.reports.hold.members",
    "plugins.report.pdf": "plugins.reports.pdf.pages",
    "plugins.report.pdf_parts": "plugins.reports.pdf.headings",
    "plugins.report.pdf_tables": "plugins.reports.pdf.tables",
    "plugins.report.pdf_text": "plugins.reports.pdf.text",
    "plugins.report.scene": "plugins.reports.hold.scene.view",
    "plugins.report.scene_colours": "plugins.reports.hold.scene.colours",
    "plugins.report.scene_parts": "plugins.reports.hold.scene.panels",
    "plugins.report.sheet": "plugins.reports.worksheet",
    "plugins.report.sheet_cuts": "plugins.reports.hold.workbook.cuts",
    "plugins.report.sheet_inputs": "plugins.reports.hold.workbook.inputs",
    "plugins.report.sheet_loading": "plugins.reports.hold.workbook.loading",
    "plugins.report.sheet_members": "plugins.reports.hold.workbook.members",
    "plugins.report.symbols": "plugins.reports.hold.symbols",
    "plugins.report.three": "plugins.reports.three_js",
    "plugins.report.workbook": "plugins.reports.hold.workbook.book",
    "plugins.report.workings": "plugins.reports.hold.workings",
    "plugins.result_file": "plugins.results.json_text",
    "plugins.side_files": "plugins.outputs.replacing",
    "plugins.summary": "plugins.cli.summaries.hold",
    "plugins.terminal": "plugins.cli.terminal",
    "test_models.assembly": "test_models.hold.assembly",
    "test_models.bulkheads": "test_models.hold.bulkheads",
    "test_models.cover": "test_models.hatch.generator",
    "test_models.cover_calculix": "test_models.hatch.calculix",
    "test_models.cover_edits": "test_models.hatch.edits",
    "test_models.cover_example": "test_models.hatch.example",
    "test_models.cover_outlines": "test_models.hatch.outlines",
    "test_models.deck": "test_models.hold.deck",
    "test_models.design": "test_models.hold.design",
    "test_models.double_bottom": "test_models.hold.double_bottom",
    "test_models.edges": "test_models.hold.edges",
    "test_models.hold": "test_models.hold.generator",
    "test_models.hull": "test_models.hold.hull",
    "test_models.layout": "test_models.hold.layout",
    "test_models.meshing": "test_models.hold.meshing",
    "test_models.parts": "test_models.hold.parts",
    "test_models.patches": "test_models.hold.patches",
    "test_models.practice": "test_models.hold.practice",
    "test_models.sample_hold": "test_models.hold.sample_hold",
    "test_models.write_cad": "test_models.hold.write_cad",
    "test_models.write_ocx": "test_models.hold.write_ocx",
}
_PREFIX = f"{__package__}."


def _homes(path: str) -> list[str]:
    return [_PREFIX + home for home in MOVED[path.removeprefix(_PREFIX)].split()]


def _has_children(path: str) -> bool:
    return any((_PREFIX + old).startswith(f"{path}.") for old in MOVED)


def released_names(path: str) -> Callable[[str], Any]:
    """A module's `__getattr__`, which finds the names that its path had when it was released."""

    def find(name: str) -> Any:
        if name == "__all__":
            modules = map(import_module, _homes(path))
            return [key for module in modules for key in vars(module) if not key.startswith("_")]
        # Python asks a package for a submodule before it imports it. That must not load the other homes.
        is_package = "__path__" in vars(sys.modules[path])
        if not name.startswith("__") and not (is_package and find_spec(f"{path}.{name}")):
            for module in map(import_module, _homes(path)):
                if hasattr(module, name):
                    return getattr(module, name)
        raise AttributeError(f"module {path!r} has no attribute {name!r}")

    return find


class _Finder:
    """Comes after Python's own finders, so it sees only paths that no file has."""

    def find_spec(self, path: str, _search: Sequence[str] | None, _target: Any = None) -> ModuleSpec | None:
        if not path.startswith(_PREFIX) or path.removeprefix(_PREFIX) not in MOVED:
            return None
        return ModuleSpec(path, self, is_package=_has_children(path))  # pyright: ignore[reportArgumentType]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        path, homes = module.__name__, _homes(module.__name__)
        if len(homes) == 1 and not _has_children(path):
            sys.modules[path] = import_module(homes[0])
        else:
            vars(module)["__getattr__"] = released_names(path)

    def get_code(self, path: str) -> CodeType:
        """For `python -m` with a released path."""
        source = f"import runpy; runpy.run_module({_homes(path)[0]!r}, run_name='__main__', alter_sys=True)"
        return compile(source, path, "exec")


def install() -> None:
    """Let the released paths be imported."""
    sys.meta_path.append(_Finder())
