// Records counts in a process of its own, and prints how many it has handed over and why it stopped.
import { startRecorder } from '../../../main/io/recording/recorder'
import { counts, EPOCH } from '../../support/sample-messages'

const [path, perTick, limit] = process.argv.slice(2)
let sent = 0
const recorder = startRecorder(path, {
  onStop(message) {
    console.log(message)
    setTimeout(async () => {
      clearInterval(timer)
      await recorder.close()
      console.log(`still running, ${recorder.bytes()} bytes`)
    }, 50)
  },
})
const timer = setInterval(() => {
  if (sent >= Number(limit)) return
  for (let i = 0; i < Number(perTick); i++, sent++) recorder.write(counts(EPOCH + sent / 1000, sent))
  console.log(sent)
}, 10)
