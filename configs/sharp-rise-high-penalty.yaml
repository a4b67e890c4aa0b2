extends: sharp-rise
description: The sharp rise with the surrender penalty doubled to 5%.
policies: {surrender_penalty: 5%}
