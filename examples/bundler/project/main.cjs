const { name } = require('./shop.json')

console.log(`${require('./greeting.txt')} ${name}, built on ${require('virtual:platform')}`)
