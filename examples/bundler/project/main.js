import platform from 'virtual:platform'
import greeting from './greeting.txt'
import shop from './shop.json'

console.log(`${greeting} ${shop.name}, built on ${platform}`)
