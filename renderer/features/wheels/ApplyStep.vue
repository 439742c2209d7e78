<script setup lang="ts">
import { Check, FileOutput, Save } from '@lucide/vue'
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SplitPane from '../../components/SplitPane.vue'
import { call } from '../../lib/api'
import { millimetres } from '../../../main/text/format'
import { useProfile } from '../../shell/profile-store'
import { useShell } from '../../shell/store'
import { inUnit } from '../../../main/text/estimates'
import RobotDrawing from './RobotDrawing.vue'
import { useWheels } from './store'

const store = useProfile()
const shell = useShell()
const wheels = useWheels()
/** As the step found them, so that applying keeps them on screen. */
const mountBefore = wheels.mount.map(({ current }) => current ?? undefined)
</script>

<template>
  <SplitPane :side="480">
    <div class="card centred grow"><RobotDrawing /></div>
    <template #side>
      <section class="card stack">
        <h2>Apply to {{ store.state.name }}</h2>
        <table class="table" aria-label="Changes">
          <thead>
            <tr>
              <th>Value</th>
              <th class="number">From</th>
              <th class="number">To</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="{ label, before, estimate } in wheels.parameters" :key="label">
              <th scope="row">{{ label }}</th>
              <td class="number muted">{{ millimetres(before, 3) }}</td>
              <td class="number">
                <strong v-if="estimate">{{ millimetres(estimate.value, 3) }}</strong>
                <span v-else class="muted">Stays as it is</span>
              </td>
            </tr>
            <tr v-for="({ label, unit, estimate }, index) in wheels.mount" :key="label">
              <th scope="row">{{ label }}</th>
              <td class="number muted">
                {{ mountBefore[index] === undefined ? 'Not set' : inUnit(mountBefore[index], unit) }}
              </td>
              <td class="number">
                <strong v-if="estimate && wheels.mountDetermined">{{ inUnit(estimate.value, unit) }}</strong>
                <span v-else class="muted">Stays as it is</span>
              </td>
            </tr>
          </tbody>
        </table>
        <NoticeBox v-if="wheels.result?.verdict.level === 'poor'" level="warning">{{
          wheels.result.verdict.message
        }}</NoticeBox>
        <NoticeBox v-if="wheels.applied" level="good">
          The profile has these values.
          <template #action>
            <AppButton v-if="store.state.undo === 'apply the wheel calibration'" @click="call('profile.undo')"
              >Undo</AppButton
            >
          </template>
        </NoticeBox>
        <AppButton
          v-else
          kind="primary"
          :icon="Check"
          :disabled="!wheels.determined"
          @click="call('wheels.apply')"
        >
          Apply to the profile
        </AppButton>
      </section>
      <section class="card stack fill">
        <h2>Put it on the robot</h2>
        <p class="muted">
          The profile keeps the result with its date and runs. The export writes the values for ros2_control’s
          diff_drive_controller, as a new file or into your own.
        </p>
        <div class="row">
          <AppButton :icon="Save" :disabled="!wheels.applied || !store.state.dirty" @click="store.save"
            >Save the profile</AppButton
          >
          <AppButton :icon="FileOutput" :disabled="!wheels.applied" @click="shell.exporting = 'diff-drive'"
            >Export…</AppButton
          >
          <AppButton
            v-if="wheels.mountDetermined"
            :disabled="!wheels.applied"
            @click="shell.exporting = 'static-transform'"
            >Laser mount…</AppButton
          >
        </div>
      </section>
    </template>
  </SplitPane>
</template>
