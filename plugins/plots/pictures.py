"""Which pictures an assessment gets."""

from collections.abc import Callable

from ..assessment import Assessment
from .picture import Picture
from .style import house_style, new_figure, render


def draw(result: Assessment, progress: Callable[[str], None] | None = None) -> list[Picture]:
    """Every picture, hold by hold, in the order of a report."""
    pictures = []
    for index, hold in enumerate(result.holds):
        if progress:
            progress(f"Drawing {hold.name.lower()}")
        with house_style():
            figure = new_figure()
            axes = figure.add_subplot(xlabel="density (t/m³)", ylabel="W (t)")
            axes.plot([c.density_t_m3 for c in hold.cargoes], [c.W_t for c in hold.cargoes], "o")
            title = f"{hold.name}: allowable loading"
            pictures.append(
                Picture(f"hold-{index}-loading", title, title, "loading", hold.name, *render(figure))
            )
    return pictures
