import { Activity, Bot, LifeBuoy } from '@lucide/vue'
import type { Component } from 'vue'
import FilterPage from '../features/filter/FilterPage.vue'
import RobotPage from '../features/robot/RobotPage.vue'
import WheelsPage from '../features/wheels/WheelsPage.vue'

export type PageId = 'robot' | 'wheels' | 'filter'

export const PAGES: { id: PageId; label: string; icon: Component; view: Component }[] = [
  { id: 'robot', label: 'Robot', icon: Bot, view: RobotPage },
  { id: 'wheels', label: 'Wheels', icon: LifeBuoy, view: WheelsPage },
  { id: 'filter', label: 'Filter', icon: Activity, view: FilterPage },
]
