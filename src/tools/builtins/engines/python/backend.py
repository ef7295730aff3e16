"""matplotlib's backend: it draws with Agg, and `plt.show()` adds the figures to the result."""

from matplotlib.backends.backend_agg import FigureCanvasAgg

from .views import show_figures

FigureCanvas = FigureCanvasAgg


def show(*, block=None):
    show_figures()
