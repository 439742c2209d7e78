import { defineStore } from 'pinia'
import { reactive, ref, watchEffect } from 'vue'
import type { ExportFormat } from '../../main/studio/export/methods'
import type { JobName } from '../../main/studio/jobs/tasks'
import { onEvent } from '../lib/api'
import { LENGTH_UNITS, type LengthUnit } from '../lib/quantity'
import type { PageId } from './pages'

export interface Toast {
  id: number
  level: 'info' | 'good' | 'warning' | 'error'
  message: string
}

export type RobotTab = 'connection' | 'profile'

/** Long enough to notice while looking at the robot. An error stays until it is dismissed. */
const TOAST_SECONDS = { info: 5, good: 5, warning: 15 }
const MOST_TOASTS = 4

/** The frame around the pages: which one shows, toasts, running jobs and display preferences. */
export const useShell = defineStore('shell', () => {
  const page = ref<PageId | 'start'>('start')
  const robotTab = ref<RobotTab>('connection')
  /** The format that the export dialog opens with, while it shows. */
  const exporting = ref<ExportFormat | null>(null)
  const toasts = ref<Toast[]>([])
  const jobs = reactive<Partial<Record<JobName, number | null>>>({})
  let toastCount = 0

  const systemTheme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light'
  const theme = ref(localStorage.getItem('theme') ?? systemTheme)
  watchEffect(() => (document.documentElement.dataset.theme = theme.value))
  function toggleTheme(): void {
    theme.value = theme.value === 'dark' ? 'light' : 'dark'
    localStorage.setItem('theme', theme.value)
  }

  const storedUnit = localStorage.getItem('lengthUnit') ?? ''
  const lengthUnit = ref(Object.hasOwn(LENGTH_UNITS, storedUnit) ? (storedUnit as LengthUnit) : 'mm')
  watchEffect(() => localStorage.setItem('lengthUnit', lengthUnit.value))

  function showRobot(tab: RobotTab): void {
    page.value = 'robot'
    robotTab.value = tab
  }

  function dismiss(id: number): void {
    toasts.value = toasts.value.filter((toast) => toast.id !== id)
  }

  function notify(level: Toast['level'], message: string): void {
    const id = ++toastCount
    const others = toasts.value.filter((toast) => toast.message !== message)
    toasts.value = [...others, { id, level, message }].slice(-MOST_TOASTS)
    if (level !== 'error') setTimeout(() => dismiss(id), TOAST_SECONDS[level] * 1000)
  }

  onEvent('job', ({ name, progress }) => (jobs[name] = progress))
  onEvent('notice', ({ level, message }) => notify(level, message))

  return {
    page,
    exporting,
    robotTab,
    showRobot,
    toasts,
    jobs,
    theme,
    toggleTheme,
    lengthUnit,
    notify,
    dismiss,
  }
})
