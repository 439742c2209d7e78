import { z } from 'zod'
import { OUTPUT_IDS, OUTPUTS, type OutputId } from '../io/ros/outputs'
import type { RosOptions } from '../io/ros/protocol'

const text = z.string().min(1).nullable().default(null)
const NAME = /^\/?[A-Za-z_]\w*(\/[A-Za-z_]\w*)*$/
const NAME_RULE =
  'a ROS name has letters, digits and underscores between slashes, and no part starts with a digit'

const name = z.string().regex(NAME, NAME_RULE)
const topics = OUTPUT_IDS.flatMap((id) => {
  const { target } = OUTPUTS[id]
  return 'topic' in target ? [[id, name.default(target.topic)] as const] : []
})
const switches = Object.fromEntries(OUTPUT_IDS.map((id) => [id, z.boolean().default(false)]))

export const rosSchema = z.object({
  /** Sourced before ROS is loaded. Null uses the environment as it is. */
  setup_file: text,
  /** The Node.js that loads ROS. Null is `node` on the PATH. */
  node: text,
  /** The folder of an rclnodejs that is installed elsewhere. */
  rclnodejs: text,
  /** Null leaves it to ROS_DOMAIN_ID. */
  domain: z.number().int().min(0).max(232).nullable().default(null),
  namespace: z
    .string()
    .refine((given) => given === '' || given === '/' || NAME.test(given), NAME_RULE)
    .default(''),
  use_sim_time: z.boolean().default(false),
  /** Whether the fusion node configures and activates itself. */
  autostart: z.boolean().default(true),
  bridge_url: text,
  /** Of the outputs. A name without a leading slash is inside the namespace. */
  topics: z
    .object({ ...Object.fromEntries(topics), tf: name.default('/tf'), tf_static: name.default('/tf_static') })
    .prefault({}),
  publish: z.object(switches as Record<OutputId, z.ZodDefault<z.ZodBoolean>>).prefault({}),
})

export type RosSettings = z.output<typeof rosSchema>

export function rosOptionsOf(ros: RosSettings): RosOptions {
  const { node, rclnodejs, domain, autostart } = ros
  const namespace = resolveName('/', ros.namespace)
  return {
    setupFile: ros.setup_file,
    node,
    rclnodejs,
    domain,
    namespace,
    simTime: ros.use_sim_time,
    autostart,
  }
}

/** A topic's full name, by ROS's rule. */
export function resolveName(namespace: string, name: string): string {
  const parts = (name.startsWith('/') ? name : `${namespace}/${name}`).split('/')
  return `/${parts.filter(Boolean).join('/')}`
}
