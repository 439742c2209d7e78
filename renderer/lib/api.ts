import type { StudioEvent } from '../../main/studio/events'
import type { InputOf, MethodName, OutputOf } from '../../main/studio/studio'
import { isProxy, toRaw } from 'vue'
import { bridge } from '../bridge'

/** Vue's proxies cannot be cloned across the bridge. */
function unwrap(value: unknown): unknown {
  const raw = isProxy(value) ? toRaw(value) : value
  if (Array.isArray(raw)) return raw.map(unwrap)
  if (typeof raw !== 'object' || raw === null || ArrayBuffer.isView(raw)) return raw
  const entries = Object.entries(raw).filter(([, item]) => item !== undefined)
  return Object.fromEntries(entries.map(([key, item]) => [key, unwrap(item)]))
}

/** Calls the studio. A failure is thrown; one that nobody catches is shown as a toast. */
export async function call<Name extends MethodName>(
  name: Name,
  ...[input]: undefined extends InputOf<Name> ? [] : [InputOf<Name>]
): Promise<OutputOf<Name>> {
  const reply = await bridge.call(name, unwrap(input))
  if (!reply.ok) throw new StudioError(reply.error)
  return reply.value as OutputOf<Name>
}

export class StudioError extends Error {}

export function onEvent<Type extends StudioEvent['type']>(
  type: Type,
  listener: (event: Extract<StudioEvent, { type: Type }>) => void,
): () => void {
  return bridge.subscribe((event) => {
    if (event.type === type) listener(event as Extract<StudioEvent, { type: Type }>)
  })
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
