extends: sharp-rise-2017
description: The sharp rise of the 2017 study with lapses that do not depend on a policy's age.
lapse: {minimum: 1%, mean: -2.8925, deviation: 0.165, guarantee_weight: 0.1958, age_weight: 0}
