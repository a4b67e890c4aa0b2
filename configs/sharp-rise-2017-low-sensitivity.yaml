extends: sharp-rise-2017
description: The sharp rise of the 2017 study with lapses that depend less on rates and age.
lapse: {minimum: 1%, mean: -1.47, deviation: 0.2132, guarantee_weight: 0.15, age_weight: 0.0661}
