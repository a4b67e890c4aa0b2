extends: sharp-rise
description: The sharp rise with lapses that feed on each other. The law's parameters are illustrative.
lapse: {model: contagion}
