import type { Buffer, Regl, Texture2D } from 'regl'

/**
 * regl compiles its state tracking and its commands from text, which the page's content security
 * policy forbids. We use neither, so while it starts it gets a compiler that gives idle trackers.
 * It still manages the context, textures, buffers and their loss. Null where there is no WebGL.
 */
export async function startRegl(canvas: HTMLCanvasElement): Promise<Regl | null> {
  const { default: createRegl } = await import('regl')
  const gl =
    canvas.isConnected && canvas.getContext('webgl', { alpha: false, antialias: false, depth: false })
  if (!gl) return null
  const idle = (): void => {}
  Reflect.set(Function, 'apply', () => () => ({ poll: idle, refresh: idle }))
  try {
    return createRegl({ gl })
  } finally {
    Reflect.deleteProperty(Function, 'apply')
  }
}

export const textureHandle = (texture: Texture2D): WebGLTexture => Reflect.get(texture, '_texture').texture
export const bufferHandle = (buffer: Buffer): WebGLBuffer => Reflect.get(buffer, '_buffer').buffer

export function linkProgram(gl: WebGLRenderingContext, vertex: string, fragment: string): WebGLProgram {
  const program = gl.createProgram()
  for (const [type, source] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, fragment],
  ] as const) {
    const shader = gl.createShader(type)
    if (!shader) continue
    gl.shaderSource(shader, source)
    gl.compileShader(shader)
    gl.attachShader(program, shader)
  }
  gl.linkProgram(program)
  if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost())
    throw new Error(`The graphics driver refused the map's shader: ${gl.getProgramInfoLog(program)}`)
  return program
}
