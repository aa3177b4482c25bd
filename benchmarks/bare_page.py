"""The browser's baseline: a gated Dash page with one slider, three figures and 12 ms of work."""

import base64
import socket
import sys
import time
from typing import Any

import numpy as np
import waitress
from dash import Dash, Input, Output, State, dcc, html

GATE = """(value, ack, request) => {
    if ((request && request.n !== ack) || request?.value === value) return;
    dash_clientside.set_props("request", {data: {value, n: (request?.n ?? 0) + 1}});
}"""


def _figure(level: float) -> dict[str, Any]:
    x = np.linspace(0, 10, 200)
    lines = (np.sin(x * (1 + level) + line).astype("<f4") for line in range(4))
    data = [{"y": {"dtype": "f4", "bdata": base64.b64encode(y).decode()}} for y in lines]
    return {
        "data": data,
        "layout": {"yaxis": {"range": [-1, 1]}, "showlegend": False, "height": 230},
    }


def main() -> None:
    """Serve the page on a free port, and print its address."""
    app = Dash(__name__, update_title=None)
    slider = dcc.Slider(
        0, 1, 0.005, value=0, id="lever", marks=None, updatemode="drag", allow_direct_input=False
    )
    graphs = [dcc.Graph(id=f"figure-{index}", style={"height": 230}) for index in range(3)]
    stores = [dcc.Store(id="request"), dcc.Store(id="ack")]
    app.layout = html.Div([html.Div(slider, style={"width": 250}), *graphs, *stores])
    app.clientside_callback(
        GATE, Input("lever", "value"), Input("ack", "data"), State("request", "data")
    )

    @app.callback(
        [Output(graph, "figure") for graph in graphs],
        Output("ack", "data"),
        Input("request", "data"),
    )
    def redraw(request: dict[str, Any] | None) -> list[Any]:
        time.sleep(0.012)
        request = request or {"value": 0, "n": 0}
        return [*(_figure(request["value"] + index) for index in range(3)), request["n"]]

    listener = socket.create_server(("127.0.0.1", 0))
    print(f"at http://127.0.0.1:{listener.getsockname()[1]}", file=sys.stderr, flush=True)
    waitress.serve(app.server, sockets=[listener], _quiet=True)


if __name__ == "__main__":
    main()
