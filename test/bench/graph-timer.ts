// Prints the CPU seconds of the first solve in a fresh process, and the least of all its solves.
import { optimiseGraph } from '../../main/estimation/graph/optimise'
import { loadGraph } from '../support/graphs'
import { cpuSeconds } from './table'

const { space, graph } = loadGraph(process.argv[2])
const solve = () => optimiseGraph(space, graph, {})
console.log(`${cpuSeconds(solve, 1)} ${cpuSeconds(solve, Number(process.argv[3]) - 1)}`)
