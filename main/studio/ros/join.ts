import { ENCODER_NODE_TOPICS } from '../../estimation/odometry/encoder-node'
import type { Sink } from '../../io/source'
import type { Topic } from '../../messages'

/** Makes one source of the encoders and a graph. The link is the port's, and the port's topics hide the graph's. */
export function joinSinks(sink: Sink): { serial: Sink; ros: Sink } {
  let serial: Topic[] = ENCODER_NODE_TOPICS
  let graph: Topic[] = []
  const isSerial = (topic: string): boolean => serial.some(({ name }) => name === topic)
  const list = (): void =>
    sink({ type: 'topics', topics: [...serial, ...graph.filter(({ name }) => !isSerial(name))] })
  return {
    serial(event) {
      if (event.type !== 'topics') return sink(event)
      serial = event.topics
      list()
    },
    ros(event) {
      if (event.type === 'topics') {
        graph = event.topics
        // Roles keep their first topic, so the port's must be there to choose from.
        if (serial !== ENCODER_NODE_TOPICS) list()
      } else if (event.type === 'link') {
        // A graph without sensors is no fault here.
        if (event.state === 'reconnecting' && event.detail)
          sink({ type: 'notice', level: 'warning', message: event.detail })
      } else if (!('topic' in event && isSerial(event.topic))) sink(event)
    },
  }
}
