extends: sharp-rise-2017
description: The sharp rise of the 2017 study, when those who would lapse do not buy.
policies: {demand: true}
