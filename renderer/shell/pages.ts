import { Bot, LifeBuoy } from '@lucide/vue'
import type { Component } from 'vue'
import RobotPage from '../features/robot/RobotPage.vue'
import WheelsPage from '../features/wheels/WheelsPage.vue'

export type PageId = 'robot' | 'wheels'

export const PAGES: { id: PageId; label: string; icon: Component; view: Component }[] = [
  { id: 'robot', label: 'Robot', icon: Bot, view: RobotPage },
  { id: 'wheels', label: 'Wheels', icon: LifeBuoy, view: WheelsPage },
]
