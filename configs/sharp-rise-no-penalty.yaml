extends: sharp-rise
description: The sharp rise when surrender is free.
policies: {surrender_penalty: 0%}
