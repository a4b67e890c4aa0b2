extends: sharp-rise-2017
description: The sharp rise of the 2017 study with lapses held at 2.86% a year.
lapse: {model: constant, rate: 2.86%}
