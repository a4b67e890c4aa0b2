extends: sharp-rise
description: The sharp rise with lapses held at 2.86% a year, to compare against.
lapse: {model: constant, rate: 2.86%}
