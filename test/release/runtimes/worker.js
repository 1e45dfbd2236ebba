import { tour } from './tour.js'

export default {
  async test() {
    console.log(JSON.stringify(await tour()))
  },
}
