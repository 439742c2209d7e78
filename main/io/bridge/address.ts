import { isIPv6 } from 'node:net'
import { messageOf, UserError } from '../../errors'

const USUAL_PORT = 8765
const EXAMPLE = `such as 192.168.1.20 or ws://robot.local:${USUAL_PORT}`
const LAUNCH = 'ros2 launch foxglove_bridge foxglove_bridge_launch.xml'

/** Adds the ws:// and the port that people leave out. A wss:// address is a proxy's, and keeps its own port. */
export function completeUrl(typed: string): string {
  const text = typed.trim()
  if (!text) throw new UserError(`The bridge has no address. Give the robot's, ${EXAMPLE}.`)
  const [, scheme = 'ws', rest] = /^(?:([a-z]+):\/\/)?(.*)$/is.exec(text) as RegExpExecArray
  const address = isIPv6(rest) ? `[${rest}]` : rest
  const refusal = new UserError(`"${text}" is not a bridge's address. Give the robot's, ${EXAMPLE}.`)
  if (!/^(ws|http)s?$/i.test(scheme) || /^(\/|wss?\b[:/]*\/)|\s/i.test(address)) throw refusal
  const secure = /s$/i.test(scheme.replace(/^ws/i, ''))
  let url: URL
  try {
    url = new URL(`${secure ? 'wss' : 'ws'}://${address}`)
  } catch {
    throw refusal
  }
  if (!secure && !/^[^/?#]*:\d+([/?#]|$)/.test(address)) url.port = String(USUAL_PORT)
  url.hash = ''
  // URL leaves out port 80, which would then be taken for a port that was not given.
  const href = secure || url.port ? url.href : url.href.replace(/^ws:\/\/[^/]*/, '$&:80')
  return url.pathname === '/' && !url.search ? href.slice(0, -1) : href
}

/** Why a connection failed, and the likely fix. */
export function connectionProblem(url: string, error: unknown): string {
  const code = (error as NodeJS.ErrnoException).code ?? ''
  const reason = messageOf(error)
  if (code === 'ECONNREFUSED')
    return `Nothing listens at ${url}. Check the port, and start the bridge on the robot: ${LAUNCH}`
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN')
    return `No computer on this network has the name in ${url}. Check the spelling, or use the robot's IP address.`
  if (/UNREACH|TIMEDOUT|HOSTDOWN/.test(code) || /timed out/.test(reason))
    return `${url} does not answer. Check that the robot is on, that this computer is on its network, and that no firewall blocks the port.`
  if (/CERT|SIGNATURE/.test(code))
    return `The certificate of ${url} is not trusted (${reason}). Name its authority's file in NODE_EXTRA_CA_CERTS.`
  if (code === 'EPROTO' || code.startsWith('ERR_SSL'))
    return `${url} does not use TLS. Write ws:// in place of wss://.`
  return `${url} is not a foxglove_bridge (${reason}). Check the port: it is usually ${USUAL_PORT}, and rosbridge on 9090 is another protocol. If the bridge uses TLS, write wss://.`
}
