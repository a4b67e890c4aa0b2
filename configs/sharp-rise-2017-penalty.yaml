extends: sharp-rise-2017
description: The sharp rise of the 2017 study with a surrender penalty of 15%.
policies: {surrender_penalty: 15%}
