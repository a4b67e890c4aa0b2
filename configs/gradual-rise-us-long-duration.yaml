extends: gradual-rise-us
description: The gradual rise, US included, with a bond duration of 10.2 years.
assets:
  bonds:   # every class's duration times 1.28, which takes the whole from 7.98 to 10.2
    sovereign: {DE: {duration: 12.16}, FR: {duration: 11.776}, NL: {duration: 12.16}, IT: {duration: 9.344}, ES: {duration: 12.16}}
    corporate: {AAA: {duration: 7.296}, AA: {duration: 7.552}, A: {duration: 7.04}, BBB: {duration: 6.656}}
