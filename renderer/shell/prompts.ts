import { shallowRef } from 'vue'
import type { PickRequest } from '../../main/studio/bridge'
import { bridge } from '../bridge'

export interface Question {
  title: string
  text: string
  /** The last one is the default. */
  choices: string[]
}

/** The prompts on screen, which PromptHost draws. */
export const openQuestion = shallowRef<{ question: Question; answer(choice: string | null): void } | null>(
  null,
)
export const openPicker = shallowRef<{ request: PickRequest; answer(paths: string[]): void } | null>(null)

/** Gives the choice made, or null where the user cancelled. */
export function ask(question: Question): Promise<string | null> {
  openQuestion.value?.answer(null)
  return new Promise((resolve) => {
    openQuestion.value = {
      question,
      answer: (choice) => {
        openQuestion.value = null
        resolve(choice)
      },
    }
  })
}

/** The system's file dialog on the desktop, the page's own in a browser. No paths where cancelled. */
export function pickFiles(request: PickRequest): Promise<string[]> {
  if (bridge.desktop) return bridge.desktop.pick(request)
  openPicker.value?.answer([])
  return new Promise((resolve) => {
    openPicker.value = {
      request,
      answer: (paths) => {
        openPicker.value = null
        resolve(paths)
      },
    }
  })
}

export async function pickFile(request: PickRequest): Promise<string | undefined> {
  return (await pickFiles(request))[0]
}
