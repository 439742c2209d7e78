<script setup lang="ts">
import { computed, ref } from 'vue'
import NoticeBox from '../../components/NoticeBox.vue'
import ReadOuts from '../../components/ReadOuts.vue'
import SegmentedControl from '../../components/SegmentedControl.vue'
import SplitPane from '../../components/SplitPane.vue'
import { degrees, fixed, grouped } from '../../../main/text/format'
import { useSession } from '../../shell/session-store'
import LiveView from './LiveView.vue'
import RosOutputs from './RosOutputs.vue'
import SerialMonitor from './SerialMonitor.vue'
import TopicList from './TopicList.vue'
import TransformTree from './TransformTree.vue'
import TransportBar from './TransportBar.vue'

const session = useSession()
const panel = ref('motion')
const panels = computed(() => [
  { value: 'motion', label: 'Motion' },
  { value: 'transforms', label: 'Transforms' },
  ...(session.view?.ros ? [{ value: 'outputs', label: 'Outputs' }] : []),
])

const values = computed(() => {
  const { ticks, pose, twist } = session.view ?? {}
  return {
    'Left counts': ticks ? grouped(ticks.left) : '–',
    'Right counts': ticks ? grouped(ticks.right) : '–',
    Speed: twist ? `${fixed(twist.linear, 2)} m/s` : '–',
    x: pose ? `${fixed(pose.x, 2)} m` : '–',
    y: pose ? `${fixed(pose.y, 2)} m` : '–',
    Heading: pose ? degrees(Math.atan2(Math.sin(pose.yaw), Math.cos(pose.yaw)), 0) : '–',
  }
})
</script>

<template>
  <SplitPane>
    <NoticeBox
      v-if="session.view?.link.detail && session.view.link.detail !== session.view.serial?.hint"
      :level="session.view.link.state === 'connecting' ? 'info' : 'warning'"
      >{{ session.view.link.detail }}</NoticeBox
    >
    <section class="card stack grow">
      <div><SegmentedControl v-model="panel" label="Show" :options="panels" /></div>
      <TransformTree v-if="panel === 'transforms'" class="grow" />
      <RosOutputs v-else-if="panel === 'outputs' && session.view?.ros" class="grow" :ros="session.view.ros" />
      <template v-else>
        <ReadOuts :values />
        <LiveView class="grow" />
      </template>
      <TransportBar />
    </section>
    <template #side>
      <section v-if="session.view?.serial" class="card">
        <SerialMonitor :monitor="session.view.serial" />
      </section>
      <div class="card flush scroll topics" tabindex="0" role="group" aria-label="Topic list">
        <TopicList />
      </div>
    </template>
  </SplitPane>
</template>

<style scoped>
.topics {
  flex: 1 0 200px;
}
</style>
