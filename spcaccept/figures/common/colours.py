"""Okabe and Ito's colours, which survive colour blindness, and the signs that go with them."""

BLUE, ORANGE, VERMILION, GREEN, PURPLE = "#0072B2", "#E69F00", "#D55E00", "#009E73", "#CC79A7"
GREY, INK = "#7F7F7F", "#1F2933"
SIGNS = {"accept": "●", "undecided": "◆", "reject": "✖", "no-spec": "■"}
