<script setup lang="ts">
import { computed } from 'vue'
import type { Role } from '../../../main/estimation/topics'
import type { Topic } from '../../../main/messages'
import { fixed, grouped } from '../../../main/text/format'
import { useProfile } from '../../shell/profile-store'
import { useSession } from '../../shell/session-store'

const ROLES: Record<Role, string> = {
  wheels: 'Wheels',
  odometry: 'Odometry',
  imu: 'IMU',
  scan: 'Laser',
  reference: 'Reference',
}
const session = useSession()
const store = useProfile()

/** Why a topic is only listed. */
function noteOn({ name, kind }: Topic): string {
  const ros = session.view?.ros
  if (kind) return ''
  if (ros?.outputs.some(({ on, target }) => on && target === name)) return ', published by the studio'
  return ros?.unheard.includes(name) ? ', nothing heard' : ', not decoded'
}

const rows = computed(() => {
  const { topics = [], roles, candidates } = session.view ?? {}
  const all = Object.keys(ROLES) as Role[]
  return topics
    .map((topic) => ({
      ...topic,
      note: noteOn(topic),
      used: all.filter((role) => roles?.[role] === topic.name),
      open: all.filter((role) => roles?.[role] !== topic.name && candidates?.[role].includes(topic.name)),
    }))
    .sort((a, b) => Number(b.kind !== null) - Number(a.kind !== null) || a.name.localeCompare(b.name))
})

const use = (role: Role, name: string): Promise<void> =>
  store.edit(`use ${name}`, { path: ['topics', role], value: name })
</script>

<template>
  <table class="table" aria-label="Topics">
    <thead>
      <tr>
        <th class="wide">Topic</th>
        <th class="number">Rate</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="topic in rows" :key="topic.name">
        <th scope="row" class="wide">
          <div class="row">
            <span class="clip" :title="topic.name">{{ topic.name }}</span>
            <span v-for="role in topic.used" :key="role" class="tag small">{{ ROLES[role] }}</span>
          </div>
          <div class="row small muted">
            <span class="clip" :title="topic.type">{{ topic.type.split('/').at(-1) }}{{ topic.note }}</span>
            <button v-for="role in topic.open" :key="role" class="plain use" @click="use(role, topic.name)">
              Use for {{ ROLES[role].toLowerCase() }}
            </button>
          </div>
        </th>
        <td class="number" :title="`${grouped(topic.count)} messages`">
          {{ topic.rate > 0 ? `${fixed(topic.rate, topic.rate < 9.5 ? 1 : 0)} Hz` : '–' }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.tag {
  padding: 0 6px;
  border-radius: 4px;
  background: var(--accent-soft);
  color: var(--accent-text);
  font-weight: 550;
}
.use {
  color: var(--accent-text);
  text-decoration: underline;
  white-space: nowrap;
}
</style>
