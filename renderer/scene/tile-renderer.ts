import type { Regl, Texture2D } from 'regl'
import { extentOf, fromFrame, intoFrame, toWorld, type View } from './camera'
import { bufferHandle, linkProgram, textureHandle } from './gl'
import type { Palette } from './palette'
import { PAGE_SIZE, pageKey, type Page } from './tile-set'
import { fragment, MOST_TAPS, VERTEX } from './tile-shaders'
import type { TileLayer } from './types'

export type DrawTiles = (layers: TileLayer[], view: View, palette: Palette) => void

const NO_PAGE: Page = { column: 0, row: 0, tiles: new Map() }
const UNKNOWN_PAGE = new Uint8Array(PAGE_SIZE * PAGE_SIZE).fill(255)
const UNIFORMS = ['part', 'clipFromCell', 'against', 'ink', 'ground', 'taps', 'spacing'] as const
type Program = { handle: WebGLProgram } & Record<(typeof UNIFORMS)[number], WebGLUniformLocation | null>

/** Worked out in doubles, so that a map far from its frame's origin does not jitter. */
function clipFromCell({ origin, resolution }: TileLayer, page: Page, view: View): number[] {
  const side = PAGE_SIZE * resolution
  const corner = fromFrame(origin, page.column * side, page.row * side)
  const [x, y] = [(2 * view.scale) / view.width, (2 * view.scale) / view.height]
  const [cos, sin] = [Math.cos(origin.yaw) * resolution, Math.sin(origin.yaw) * resolution]
  return [x * cos, y * sin, 0, -x * sin, y * cos, 0, x * (corner.x - view.x), y * (corner.y - view.y), 1]
}

/** The pages on the screen, each with the part of it that is seen and lies inside the map. */
function visiblePages(layer: TileLayer, view: View): { page: Page; part: number[] }[] {
  const seen = extentOf(
    [0, view.width].flatMap((x) => [0, view.height].map((y) => intoFrame(layer.origin, toWorld(view, x, y)))),
  )
  const { bounds, resolution } = layer
  return [...layer.tiles.pages.values()].flatMap((page) => {
    const [x, y] = [page.column * PAGE_SIZE, page.row * PAGE_SIZE]
    const part = [
      Math.max(0, bounds.left - x, seen.left / resolution - x),
      Math.max(0, bounds.bottom - y, seen.bottom / resolution - y),
      Math.min(PAGE_SIZE, bounds.right - x, seen.right / resolution - x),
      Math.min(PAGE_SIZE, bounds.top - y, seen.top / resolution - y),
    ]
    return part[0] < part[2] && part[1] < part[3] ? [{ page, part }] : []
  })
}

/** Lasts until the context is lost; `release` frees what it holds. */
export function createTileRenderer(regl: Regl): { draw: DrawTiles; release(): void } {
  const gl = regl._gl
  const quad = regl.buffer([0, 0, 1, 0, 0, 1, 1, 1])
  const programs = new Map<TileLayer['style'], Program>()
  const uploaded = new Map<Page, { texture: Texture2D; tiles: Page['tiles'] }>()
  const used = new Set<Page>()

  function programFor(style: TileLayer['style']): Program {
    if (!programs.has(style)) {
      const handle = linkProgram(gl, VERTEX, fragment(style))
      const uniforms = UNIFORMS.map((name) => [name, gl.getUniformLocation(handle, name)])
      programs.set(style, { handle, ...Object.fromEntries(uniforms) })
    }
    return programs.get(style)!
  }

  /** Sends the GPU only the tiles that it has not seen. */
  function upload(page: Page, size: number): WebGLTexture {
    const held = uploaded.get(page) ?? {
      texture: regl.texture({ radius: PAGE_SIZE, format: 'luminance', data: UNKNOWN_PAGE }),
      tiles: new Map(),
    }
    uploaded.set(page, held)
    used.add(page)
    const across = PAGE_SIZE / size
    page.tiles.forEach((cells, place) => {
      if (held.tiles.get(place) === cells) return
      const data = new Uint8Array(cells.buffer, cells.byteOffset, cells.length)
      const [x, y] = [(place % across) * size, Math.floor(place / across) * size]
      held.texture.subimage({ width: size, height: size, data }, x, y)
      held.tiles.set(place, cells)
    })
    return textureHandle(held.texture)
  }

  function drawLayer(layer: TileLayer, view: View, palette: Palette): void {
    const program = programFor(layer.style)
    const cellsPerPixel = view.width / gl.drawingBufferWidth / (view.scale * layer.resolution)
    const taps = Math.min(MOST_TAPS, Math.ceil(cellsPerPixel))
    gl.useProgram(program.handle)
    gl.uniform3fv(program.ink, palette.rgb(layer.colour))
    gl.uniform3fv(program.ground, palette.rgb('map-free'))
    gl.uniform1f(program.taps, taps)
    gl.uniform1f(program.spacing, cellsPerPixel / taps)
    gl.uniform1i(program.against, 1)
    for (const { page, part } of visiblePages(layer, view)) {
      const pages = [page]
      if (layer.against) pages.push(layer.against.pages.get(pageKey(page.column, page.row)) ?? NO_PAGE)
      // Uploading rebinds the first unit, so all of it comes before any binding.
      const textures = pages.map((each) => upload(each, layer.tiles.tileSize))
      textures.forEach((texture, unit) => {
        gl.activeTexture(gl.TEXTURE0 + unit)
        gl.bindTexture(gl.TEXTURE_2D, texture)
      })
      gl.uniform4fv(program.part, part)
      gl.uniformMatrix3fv(program.clipFromCell, false, clipFromCell(layer, page, view))
      gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4)
    }
  }

  function dropUnused(): void {
    for (const [page, { texture }] of uploaded) {
      if (used.has(page)) continue
      texture.destroy()
      uploaded.delete(page)
    }
    used.clear()
  }

  gl.bindBuffer(gl.ARRAY_BUFFER, bufferHandle(quad))
  gl.enableVertexAttribArray(0)
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0)
  gl.enable(gl.BLEND)
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA)

  return {
    draw(layers, view, palette) {
      gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight)
      regl.clear({ color: [...palette.rgb('map-unknown'), 1] })
      for (const layer of layers) drawLayer(layer, view, palette)
      dropUnused()
    },
    release() {
      dropUnused()
      quad.destroy()
    },
  }
}
